"""A user's file as one argument: what its names mean, and what each line rests on."""
