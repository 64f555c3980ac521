foreach name : ['editor', 'engine', 'tree']
  program = executable('bench-' + name, 'bench-' + name + '.c', dependencies: support_dep, build_by_default: false)
  benchmark(name, program, timeout: 600, verbose: true)
endforeach
benchmark('png', python, args: ['-B', files('png_vs_rsvg.py'), batten], timeout: 600, verbose: true)
