"""Many runs of a model."""
