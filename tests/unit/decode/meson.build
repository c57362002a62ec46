# The benchmark uses these too.
decode_support_libraries = [decode, dependency('libv4lconvert')]
decode_support = static_library('decode-support', 'frames.cpp', 'peers.cpp', 'reference.cpp',
  dependencies : decode_support_libraries)

executable('unit-decode', 'converter.cpp', 'huffman.cpp', 'jpeg.cpp', 'targets.cpp',
  link_with : decode_support,
  dependencies : [decode_support_libraries, doctest])
