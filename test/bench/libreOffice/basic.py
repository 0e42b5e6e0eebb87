"""Times functions in LibreOffice Basic. Reads {code, calls: [{name, argument}], runs}; prints [{result, ms}]."""
import json
import sys

from office import spreadsheet

job = json.load(sys.stdin)
lines = ['Option VBASupport 1'] + [line for line in job['code'].splitlines() if not line.startswith('Attribute ')]
lines += ['Function Run{name}()\nRun{name} = {name}({argument})\nEnd Function'.format(**call) for call in job['calls']]
report = []
with spreadsheet() as (document, processor_ms):
    document.BasicLibraries.createLibrary('Timing').insertByName('Bench', '\n'.join(lines))
    for call in job['calls']:
        address = f"vnd.sun.star.script:Timing.Bench.Run{call['name']}?language=Basic&location=document"
        script = document.getScriptProvider().getScript(address)
        times = []
        for _ in range(job['runs']):
            start = processor_ms()
            result = script.invoke((), (), ())[0]
            times.append(processor_ms() - start)
        report.append({'result': result, 'ms': min(times)})
print(json.dumps(report))
