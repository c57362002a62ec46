# Debian's libyuv has no pkg-config file.
decode_libraries = [base, libjpeg, dependency('libhwy'), cxx.find_library('yuv', has_headers : 'libyuv.h')]

decode = declare_dependency(
  dependencies : decode_libraries,
  link_with : static_library('decode',
    'code_reader.cpp',
    'converter.cpp',
    'demosaic.cpp',
    'flip.cpp',
    'hot_pixels.cpp',
    'huffman.cpp',
    'jpeg_reader.cpp',
    'jpeg_writer.cpp',
    'prediction.cpp',
    'sampler.cpp',
    'scaler.cpp',
    'temporal_filter.cpp',
    'tile_reader.cpp',
    'tone_table.cpp',
    'ycbcr.cpp',
    dependencies : decode_libraries))
