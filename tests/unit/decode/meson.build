# The benchmark uses these too.
decode_support_libraries = [decode, dependency('libv4lconvert')]
decode_support = static_library('decode-support', 'frames.cpp', 'peers.cpp', 'reference.cpp',
  dependencies : decode_support_libraries)

decode_tests = ['converter.cpp', 'huffman.cpp', 'jpeg.cpp', 'targets.cpp']
# It replaces malloc(), and so do the sanitizers.
if get_option('b_sanitize') == 'none'
  decode_tests += 'allocation.cpp'
endif

executable('unit-decode', decode_tests,
  link_with : decode_support,
  dependencies : [decode_support_libraries, doctest])
