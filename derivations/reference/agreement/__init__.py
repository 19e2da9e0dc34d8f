"""`assert_agrees`: a user's function against a derived formula or a solver."""
