sim_cpia2_sources = files(
  'compressor.cpp',
  'cpia2.cpp',
  'descriptors.cpp',
  'fifo.cpp',
  'image.cpp',
  'processor.cpp')
