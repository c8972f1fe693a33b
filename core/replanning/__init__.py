"""Planning again mid-week: a newer schedule merged in, the work done so far, and what changes for crews."""
