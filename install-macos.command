#!/bin/bash
# Double-click to add the Planner tab to Excel. It needs no Python and no administrator.
set -eo pipefail

source_folder="$(cd "$(dirname "$0")" && pwd)"
target="$HOME/Library/Application Support/xlplanner"
pinned_uv=0.13.15
uv="$target/uv-$pinned_uv/uv"
python="$target/env/bin/python"
export UV_PYTHON_INSTALL_DIR="$target/python"
export UV_PYTHON_PREFERENCE="${UV_PYTHON_PREFERENCE:-only-managed}"
# Trust the certificates that macOS trusts, as a company's network may require.
export UV_SYSTEM_CERTS="${UV_SYSTEM_CERTS:-true}"

trap 'echo; echo "The planner is NOT ready. Read the lines above, then run this again."' ERR

if [ ! -f "$source_folder/pyproject.toml" ]; then
    echo "Keep this file in the folder that you downloaded, and run it from there."
    exit 1
fi

echo "Installing the planner. This needs the internet, and takes a few minutes."
mkdir -p "$target"
cd "$target"
if [ ! -x "$uv" ]; then
    curl -LsSf "https://astral.sh/uv/$pinned_uv/install.sh" | UV_UNMANAGED_INSTALL="${uv%/uv}" sh
fi
"$uv" venv --allow-existing --python 3.11 env
cp "$source_folder/constraints.txt" . # uv may split a constraints path at its spaces
"$uv" pip install --python "$python" --constraints constraints.txt \
    --build-constraints constraints.txt --only-binary :all: --no-binary xlplanner \
    --compile-bytecode --reinstall-package xlplanner "$source_folder"
echo "If macOS asks whether Terminal may access data from other apps, choose Allow."
"$python" -m xlplanner addin install
"$python" -m xlplanner doctor
echo "The planner is ready. You can close this window."
