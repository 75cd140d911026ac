"""What is watched during an analysis. A level reaches 1 when the thing happens."""

CRUSHING, RUPTURE, STRAIN, BOTTOM_CRACKING, TOP_CRACKING, SOFTENING = range(6)
YIELDING, TENDON_YIELDING, CONNECTOR_YIELDING, SPRING_YIELDING = range(6, 10)
PARTING, JOINT_OPENING, LIFTING, JOINT_SLIDING = range(10, 14)
STEP_RATIO = 14  # the step's strain over what suits one step
