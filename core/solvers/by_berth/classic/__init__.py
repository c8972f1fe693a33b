"""`ga-classic`: the genetic algorithm of the study's section 5, as written there."""
