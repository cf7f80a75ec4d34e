"""Problems, solutions and results as a notebook shows them."""
