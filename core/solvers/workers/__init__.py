"""All cores. Half of a job is Python, which threads cannot share, so jobs go to worker processes."""
