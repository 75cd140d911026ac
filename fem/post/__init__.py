"""Questions that need more than the stored steps. They return data and draw nothing."""
