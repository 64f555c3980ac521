cli_deps = [io_dep]
cli_sources = files(
  'cli.c',
  'command.c',
  'export.c',
  'sample.c',
)
cli_dep = declare_dependency(
  link_with: static_library('cli', cli_sources, dependencies: cli_deps, implicit_include_directories: false),
  dependencies: cli_deps,
)
