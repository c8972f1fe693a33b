"""What is assumed where the user has not said: berths, container counts, and a first terminal."""
