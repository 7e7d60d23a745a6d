"""Written orders and the phrasebooks."""
