executable('unit-driver',
  'cpia2.cpp',
  'faults.cpp',
  'framers.cpp',
  'geometry.cpp',
  'models.cpp',
  'properties.cpp',
  'support.cpp',
  dependencies : [dependency('libv4lconvert'), doctest, rig])
