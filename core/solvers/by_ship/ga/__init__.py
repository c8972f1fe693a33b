"""The genetic algorithm for plans by ship."""
