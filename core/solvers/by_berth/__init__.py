"""Planning by berth: the model that counts units at each berth and yard in each shift, and its solvers."""
