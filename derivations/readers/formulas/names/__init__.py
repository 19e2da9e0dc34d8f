"""What a name stands for where it stands: a value, or a function of what follows."""
