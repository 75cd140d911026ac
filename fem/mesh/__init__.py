"""The mesh of a model: its nodes, DOFs, elements, fibres and tendon pieces."""
