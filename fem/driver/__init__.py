"""From a model to its solution: the passes through the stages, and checkpoints."""
