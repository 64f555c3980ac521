resources = gnome.compile_resources(
  'resources',
  'batten.gresource.xml',
  source_dir: ['.', '../data'],
  c_name: 'bt',
)
