support_dep = declare_dependency(
  link_with: static_library('support', 'support/support.c', 'support/script.c', dependencies: [io_dep, tools_dep]),
  include_directories: 'support',
  dependencies: [io_dep, tools_dep],
)

test_env = environment()
test_env.set('G_DEBUG', 'fatal-warnings')
test_env.set('G_SLICE', 'always-malloc')
test_env.set('G_TEST_SRCDIR', meson.current_source_dir())
test_env.set('BATTEN', batten.full_path())
test_env.set('BATTEN_BUILD', meson.project_build_root())
test_env.set('PYTHONDONTWRITEBYTECODE', '1')
test_env.set('UBSAN_OPTIONS', 'halt_on_error=1:print_stacktrace=1')
test_env.set('LSAN_OPTIONS', 'print_suppressions=0:suppressions=' + meson.current_source_dir() / 'support/leaks.supp')

foreach folder, names : {
  'geom': [
    'geom',
  ],
  'curve': [
    'classic',
    'contract',
    'fair',
    'hopi',
    'kamada',
    'mirror',
    'sato',
  ],
  'ops': [
    'continuity',
    'fairing',
    'fillet',
    'fitter',
    'formula',
    'overshoot',
    'region',
    'sides',
    'simplify',
    'splice',
    'trace',
    'warp',
  ],
  'doc': [
    'blend',
    'history',
    'number',
    'tree',
  ],
  'render': [
    'density',
    'tiles',
  ],
  'io': [
    'artwork',
    'batten',
    'points',
    'postscript',
    'rewrite',
    'rewrite-random',
    'rewrite-words',
    'svg',
    'text-files',
    'text-layout',
  ],
  'tools': [
    'commands',
    'details',
    'effects',
    'failed-effects',
    'gestures',
    'groups',
    'monkey',
    'parts',
    'placing',
    'sizes',
    'text-editing',
  ],
}
  foreach name : names
    program = executable('test-' + name, folder / 'test-' + name + '.c', dependencies: support_dep, build_by_default: false)
    test(name, program, args: '--seed=R02S00000000000000000000000000000001', env: test_env, suite: folder, timeout: 600)
  endforeach
endforeach

# These drive the program from outside. Debian's Python is the one that sees Debian's modules.
python = find_program('/usr/bin/python3', 'python3', required: false, disabler: true)
test_env.set('BATTEN_SANITIZE', get_option('b_sanitize'))
test_env.set('PYTHONPATH', meson.current_source_dir() / 'support')
foreach folder : ['cli', 'app', 'project']
  test(
    folder,
    python,
    args: ['-m', 'pytest', '-v', '-p', 'no:cacheprovider', meson.current_source_dir() / folder],
    env: test_env,
    suite: folder,
    depends: batten,
    is_parallel: folder != 'app',
    timeout: 1200,
  )
endforeach
subdir('benchmarks')
subdir('fuzz')
