executable('unit-sim', 'cpia2.cpp', 'faults.cpp', 'scene.cpp', 'sn9c20x.cpp', 'sonix.cpp',
  dependencies : [sim, libjpeg, doctest])
