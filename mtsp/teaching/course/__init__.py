"""From the words of an address to a deck, and to the controls that change those words."""
