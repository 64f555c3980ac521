config = configuration_data()
config.set_quoted('BT_APP_ID', app_id)
config.set_quoted('BT_VERSION', meson.project_version())
config.set_quoted('BT_LOCALE_DIR', get_option('prefix') / get_option('localedir'))
config.set_quoted('BT_SCHEMA_DIR', get_option('prefix') / schema_dir)
config.set_quoted('GETTEXT_PACKAGE', meson.project_name())
configure_file(output: 'config.h', configuration: config)

base_dep = declare_dependency(
  include_directories: '.',
  dependencies: [glib, cc.find_library('m')],
)

# The layers, lowest first. tests/project/test_layers.py says what each may include.
subdir('geom')
subdir('curve')
subdir('ops')
subdir('doc')
subdir('render')
subdir('io')
subdir('tools')
subdir('cli')
subdir('app')

batten = executable('batten', 'main.c', resources, dependencies: [app_dep, cli_dep], install: true)

# All that the program needs to run from the build folder.
alias_target('program', batten, schemas, translations[0])
