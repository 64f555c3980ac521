data_dir = get_option('datadir')
schema_dir = data_dir / 'glib-2.0' / 'schemas'
icon_dir = data_dir / 'icons' / 'hicolor'

i18n.merge_file(
  input: app_id + '.desktop.in',
  output: app_id + '.desktop',
  type: 'desktop',
  po_dir: '../po',
  install: true,
  install_dir: data_dir / 'applications',
)
i18n.merge_file(
  input: app_id + '.metainfo.xml.in',
  output: app_id + '.metainfo.xml',
  po_dir: '../po',
  install: true,
  install_dir: data_dir / 'metainfo',
)

# Also compiled in the build folder, so that the program remembers its settings from there.
schemas = gnome.compile_schemas(build_by_default: true, depend_files: app_id + '.gschema.xml')
install_data(app_id + '.gschema.xml', install_dir: schema_dir)

install_data(app_id + '.svg', install_dir: icon_dir / 'scalable' / 'apps')
install_data(app_id + '-symbolic.svg', install_dir: icon_dir / 'symbolic' / 'apps')
install_data(
  app_id + '.mime.xml',
  rename: app_id + '.xml',
  install_dir: data_dir / 'mime' / 'packages',
)
install_data('batten.bash', rename: 'batten', install_dir: data_dir / 'bash-completion' / 'completions')
install_man('batten.1')
install_subdir('examples', install_dir: data_dir / 'batten')

gnome.post_install(
  glib_compile_schemas: true,
  gtk_update_icon_cache: true,
  update_desktop_database: true,
  update_mime_database: true,
)
