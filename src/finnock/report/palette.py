"""Okabe and Ito's colours, which colour-blind readers can tell apart."""

BLUE = "#0072b2"
ORANGE = "#e69f00"
GREEN = "#009e73"
RED = "#d55e00"
SKY = "#56b4e9"
PINK = "#cc79a7"
YELLOW = "#f0e442"

INK = "#1d2a33"
GREY = "#8a949b"
PALE = "#cfd5d9"
