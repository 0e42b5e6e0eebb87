"""A private headless LibreOffice, with its own profile and pipe. Needs Linux, soffice and python3-uno."""
import os
import signal
import subprocess
import tempfile
import time
from contextlib import contextmanager
from pathlib import Path

import uno
from com.sun.star.beans import PropertyValue
from com.sun.star.connection import NoConnectException

ALWAYS_RUN_MACROS = 4


def _connect(pipe):
    local = uno.getComponentContext()
    resolver = local.ServiceManager.createInstanceWithContext('com.sun.star.bridge.UnoUrlResolver', local)
    for _ in range(480):
        try:
            context = resolver.resolve(f'uno:pipe,name={pipe};urp;StarOffice.ComponentContext')
            return context.ServiceManager.createInstanceWithContext('com.sun.star.frame.Desktop', context)
        except NoConnectException:
            time.sleep(0.25)
    raise RuntimeError('LibreOffice did not start')


def _processor_ms(pid):
    """The processor time of the soffice launcher's children, which do the work."""
    ticks = 0
    for children in Path(f'/proc/{pid}/task').glob('*/children'):
        for child in children.read_text().split():
            fields = Path(f'/proc/{child}/stat').read_text().rpartition(')')[2].split()
            ticks += int(fields[11]) + int(fields[12])
    return 1000 * ticks / os.sysconf('SC_CLK_TCK')


@contextmanager
def spreadsheet():
    """Gives an empty Calc document, and a function that says how much processor time LibreOffice has used."""
    pipe = f'bench{os.getpid()}'
    with tempfile.TemporaryDirectory() as profile:
        office = subprocess.Popen(
            ['soffice', f'-env:UserInstallation={Path(profile).as_uri()}', '--headless', '--norestore', '--nodefault',
             f'--accept=pipe,name={pipe};urp;'],
            stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL, start_new_session=True)
        try:
            desktop = _connect(pipe)
            options = (PropertyValue(Name='Hidden', Value=True), PropertyValue(Name='MacroExecutionMode', Value=ALWAYS_RUN_MACROS))
            document = desktop.loadComponentFromURL('private:factory/scalc', '_blank', 0, options)
            yield document, lambda: _processor_ms(office.pid)
            document.close(True)
            desktop.terminate()
            office.wait(30)
        finally:
            if office.poll() is None:
                os.killpg(office.pid, signal.SIGKILL)
                office.wait()
