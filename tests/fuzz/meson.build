if get_option('fuzz')
  foreach format : ['batten', 'svg', 'csv', 'dxf', 'pdf']
    executable(
      'fuzz-' + format,
      'fuzz.c',
      c_args: '-DFORMAT=bt_format_' + format,
      link_args: '-fsanitize=fuzzer',
      dependencies: io_dep,
    )
  endforeach
  foreach name, function : {'rewrite': 'exercise_rewriting', 'formula': 'exercise_formula', 'picture': 'exercise_picture'}
    executable('fuzz-' + name, 'fuzz.c', c_args: '-DEXERCISE=' + function, link_args: '-fsanitize=fuzzer', dependencies: io_dep)
  endforeach
endif

test(
  'findings',
  executable('test-findings', 'test-findings.c', dependencies: support_dep, build_by_default: false),
  env: test_env,
  suite: 'fuzz',
  timeout: 600,
)
