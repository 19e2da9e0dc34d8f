"""What is said and what comes back: claims, their domains, results and verdicts."""
