"""Prestress as loads on the frame, and the methods of Ishiguro, Imamura and Kakuta."""
