executable('unit-sim', 'cpia2.cpp', dependencies : [sim, libjpeg, doctest])
