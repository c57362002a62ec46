sim_sn9c20x_sources = files('bridge.cpp', 'products.cpp')
