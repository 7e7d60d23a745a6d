"""What all pages share: the stylesheet, the composer and template tags."""
