"""Physical constants, in the product's units."""

G = 9.81  # m/s²
SEA_WATER = 1.025  # t/m³
AIR = 1.222e-3  # t/m³; RS Part IV 2.4.3 and MODU Code 3.2.3
