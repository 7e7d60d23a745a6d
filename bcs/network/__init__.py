"""Railways, stations, links and operators."""
