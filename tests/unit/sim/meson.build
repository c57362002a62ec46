executable('unit-sim', 'cpia2.cpp', 'faults.cpp', 'scene.cpp', 'sonix.cpp',
  dependencies : [sim, libjpeg, doctest])
