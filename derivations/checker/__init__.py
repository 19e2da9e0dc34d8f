"""What a claim is, and how one is proved, refuted or left undecided. Nothing here knows of the thesis."""
