"""The suite for input that has to be decoded."""
