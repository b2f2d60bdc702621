"""Reading instances from files, and writing files safely."""
