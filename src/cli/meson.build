cli_deps = [io_dep]
cli_sources = files(
  'blend.c',
  'cli.c',
  'command.c',
  'export.c',
  'fair.c',
  'fit.c',
  'plot.c',
  'regions.c',
  'sample.c',
  'trace.c',
  'warp.c',
)
cli_dep = declare_dependency(
  link_with: static_library('cli', cli_sources, dependencies: cli_deps, implicit_include_directories: false),
  dependencies: cli_deps,
)
