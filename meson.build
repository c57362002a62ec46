project('sn9c-cuse', 'cpp',
        version : '0.2.0',
        license : 'GPL-2.0-or-later',
        meson_version : '>= 1.0',
        default_options : ['cpp_std=gnu++20', 'warning_level=2', 'optimization=2', 'debug=false'])

cxx = meson.get_compiler('cpp')
root = include_directories('.')

# Designated initialisers leave members at their defaults on purpose.
add_project_arguments('-Wno-missing-field-initializers', language : 'cpp')
add_project_arguments('-DSN9C_VERSION="@0@"'.format(meson.project_version()), language : 'cpp')

# GCC's manual warns that a sanitizer brings false reports of this kind, as it does for an empty std::optional.
if cxx.get_id() == 'gcc' and get_option('b_sanitize') != 'none'
  add_project_arguments('-Wno-maybe-uninitialized', language : 'cpp')
endif

if get_option('fuzzers')
  assert(cxx.get_id() == 'clang' and get_option('tests') and get_option('b_sanitize') != 'none',
         '-Dfuzzers=true needs clang, -Dtests=true and a sanitizer: see scripts/fuzz')
  # The assertions catch an index that leaves a span or an array but not the allocation around it.
  add_project_arguments('-D_GLIBCXX_ASSERTIONS', '-fsanitize=fuzzer-no-link',
    '-fsanitize-coverage-ignorelist=' + meson.project_source_root() / 'tests/fuzz/no-coverage.txt',
    language : 'cpp')
endif

fmt = dependency('fmt')
threads = dependency('threads')
libjpeg = dependency('libjpeg')

cli11 = dependency('CLI11')

preload_dir = get_option('libdir') / meson.project_name()
preload_from_bindir = run_command('realpath', '-ms',
  '--relative-to', get_option('prefix') / get_option('bindir'), get_option('prefix') / preload_dir,
  check : true).stdout().strip()

# From the bottom up: each needs only those before it.
subdir('base')
subdir('usb')
subdir('usbip')
subdir('decode')
subdir('sim')
subdir('sensor')
subdir('bridge')
subdir('algorithms')
subdir('camera')
subdir('ioctl')
subdir('webcam')
subdir('sysfs-shim')
subdir('cuse')
subdir('app')

daemon = executable('sn9c-cuse', daemon_sources,
  dependencies : [cli11, cuse, dependency('libarchive'), dependency('libcap'), sim, transports, webcam],
  install : true)
executable('sn9c-run', run_sources,
  cpp_args : '-DSN9C_PRELOAD_FROM_BINDIR="@0@"'.format(preload_from_bindir),
  dependencies : sysfs,
  install : true)
executable('sn9c-sim', sn9c_sim_sources, dependencies : [cli11, sim, usbip], install : true)

subdir('packaging')

if get_option('tests')
  subdir('tests')
  subdir('bench')
endif
