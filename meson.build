project('sn9c-cuse', 'cpp',
        version : '0.1.0',
        license : 'GPL-2.0-or-later',
        meson_version : '>= 1.0',
        default_options : ['cpp_std=gnu++20', 'warning_level=2', 'optimization=2', 'debug=false'])

cxx = meson.get_compiler('cpp')
root = include_directories('.')

# Designated initialisers leave members at their defaults on purpose.
add_project_arguments('-Wno-missing-field-initializers', language : 'cpp')

fmt = dependency('fmt')
threads = dependency('threads')
libjpeg = dependency('libjpeg')

subdir('base')
subdir('usb')
subdir('decode')
subdir('sim')

if get_option('tests')
  subdir('tests')
  subdir('bench')
endif
