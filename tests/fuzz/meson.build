# Declared in every build, so that clang-tidy finds their compiler options.
fuzz = { 'build_by_default' : get_option('fuzzers') }

fuzz_target = declare_dependency(
  dependencies : base,
  link_args : '-fsanitize=fuzzer',
  link_whole : static_library('fuzz-target', 'target.cpp', dependencies : base, kwargs : fuzz))
fuzz_decode = declare_dependency(link_with : decode_support, dependencies : decode_support_libraries)

foreach name, needs : {
  'cpia2_framer' : bridge,
  'huffman' : fuzz_decode,
  'ioctl' : rig,
  'jpeg' : fuzz_decode,
  'replay' : [rig, transports],
  'sn9c20x_framer' : bridge,
  'sonix_framer' : bridge,
  'sysfs' : [rig, sysfs],
}
  executable('fuzz-' + name, name + '.cpp', dependencies : [fuzz_target, needs], kwargs : fuzz)
endforeach

executable('fuzz-config', 'config.cpp',
  objects : daemon.extract_objects(option_sources),
  dependencies : [fuzz_target, ioctl],
  kwargs : fuzz)
