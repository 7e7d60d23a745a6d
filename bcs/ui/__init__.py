"""What all pages share: the stylesheet, the composer and the way to say no."""
