"""The pages of written orders, traction forms and phrasebooks."""
