"""The Studies page: alternatives, the stress test and the capacity study."""
