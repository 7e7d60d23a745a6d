"""The planned trains, their import, and the day's plan. It advises, and never forbids."""
