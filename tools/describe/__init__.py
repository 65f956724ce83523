"""The modules of scripts/generate. main.cpp is the program whose output they read."""
