shared_module('sn9c-preload', preload_source,
  include_directories : root,
  cpp_args : [preload_args, '-m32'],
  link_args : [preload_args, '-m32'],
  install : true,
  install_dir : preload_dir / 'lib32')
