"""Units, constants of nature, and numbers that are worked out with them."""
