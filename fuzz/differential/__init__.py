"""Renders generated templates with Stencast and with the original engine, and shrinks any difference."""
