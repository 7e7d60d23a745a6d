"""`bcs load`: a link with its stations, sentences and forms, from one border file."""
