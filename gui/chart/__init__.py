"""Charts: the berth chart, fleet use, and the plots that pages share."""
