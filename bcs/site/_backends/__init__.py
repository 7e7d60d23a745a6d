"""Django's two database backends, made to keep the deadline of whoever uses them."""
