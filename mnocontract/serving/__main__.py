"""`python -m mnocontract.serving` turns our extension on for every server of this environment.

It is meant for Binder and JupyterHub, which do not start through `mnocontract lab`.
"""

from jupyter_core.paths import ENV_CONFIG_PATH
from jupyter_server.extension.config import ExtensionConfigManager

from . import extension

if __name__ == "__main__":
    ExtensionConfigManager(write_config_dir=ENV_CONFIG_PATH[0]).enable(extension.__name__)
    print(f"Enabled {extension.__name__} in {ENV_CONFIG_PATH[0]}.")
