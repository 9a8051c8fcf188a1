#!/usr/bin/env bash
# Tries the packages as a user meets them: packs a clone of the last commit, installs the result into a new project
# outside the checkout, and runs the README's first example there.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
fail() { echo "Package check: $*" >&2; exit 1; }

clone=$work/clone app=$work/app feed=$work/app/local-packages
# No cache can hold this version.
version=0.0.0-check.$(date +%s)
git clone --quiet "file://$root" "$clone"
dotnet new console --output "$app" --no-restore --no-update-check >/dev/null
cp "$clone/nuget/nuget.config" "$app"

# Only the libraries, and without analyzers, which the build has run already.
projects=("$clone"/src/*/*.csproj)
dotnet new sln --name Packages --output "$clone" --format slnx --no-update-check >/dev/null
dotnet sln "$clone/Packages.slnx" add "${projects[@]}" >/dev/null
dotnet pack "$clone/Packages.slnx" --output "$feed" --verbosity quiet -p:Version="$version" -p:RunAnalyzers=false

names=()
for project in "${projects[@]}"; do
  name=$(basename "$project" .csproj)
  names+=("$name")
  # An exact list, so that neither the copies of ML.NET nor the tool that makes them can slip in.
  expected=$(printf '%s\n' "$name.nuspec" LICENSE README.md "lib/net10.0/$name".{dll,xml} | sort)
  actual=$(unzip -Z1 "$feed/$name.$version.nupkg" | grep -vE '^(_rels/|package/|\[Content_Types\])' | sort)
  diff <(echo "$expected") <(echo "$actual") || fail "$name holds other files than it should."
  grep -qxF "lib/net10.0/$name.pdb" <<<"$(unzip -Z1 "$feed/$name.$version.snupkg")" || fail "$name has no symbols."
  manifest=$(unzip -p "$feed/$name.$version.nupkg" "$name.nuspec")
  for element in '<license type="expression">MIT<' '<readme>README.md<'; do
    grep -qF "$element" <<<"$manifest" || fail "$name lacks $element."
  done
  ! grep -F '<description>Package Description<' <<<"$manifest" || fail "$name has no description."
  ! grep -F Publicizer <<<"$manifest" || fail "$name depends on the build tool."
  ! grep -F '<dependency id="FrechForest' <<<"$manifest" | grep -vF "version=\"[$version]\"" || fail "$name accepts other versions of its siblings."
done
[[ $(find "$feed" -name '*.nupkg' | wc -l) == "${#projects[@]}" ]] || fail "something outside src was packed."
rm -rf "${clone:?}"/{src,build}

# Our packages go into a folder of their own. The user's cache only lends the others, to spare downloads.
cache=$(dotnet nuget locals global-packages --list | sed 's/^[^:]*: //')
export NUGET_PACKAGES=$work/packages NUGET_FALLBACK_PACKAGES=$cache
cd "$app"
awk '/^```csharp/ { inside = 1; next } inside && /^```/ { exit } inside' "$clone/README.md" >Program.cs
[[ -s Program.cs ]] || fail "README.md has no csharp block."

cp "$clone/samples/visits.csv" .

run_example() {
  rm -f ./*.zip forecasts.csv
  dotnet run -p:TreatWarningsAsErrors=true -p:NuGetAudit=false
  compgen -G './*.zip' >/dev/null || fail "the example saved no model."
  grep -qE '^"P60",20[0-9-]+,[0-9.]+' forecasts.csv || fail "the example wrote no dated forecast."
}

dotnet add package FrechForest.ML --version "$version" --no-restore >/dev/null
run_example
! compgen -G 'bin/Debug/net10.0/Orleans*' || fail "FrechForest.ML alone brings Orleans."

for name in "${names[@]}"; do
  dotnet add package "$name" --version "$version" --no-restore >/dev/null
done
run_example
for name in "${names[@]}"; do
  [[ -f bin/Debug/net10.0/$name.dll && -d $NUGET_PACKAGES/${name,,}/$version ]] || fail "$name was not installed."
done

# Orleans finds our grain through code that it generates in the application, which only a package can fail to bring about.
cp "$clone"/samples/FrechForest.ML.Cluster/*.cs .
dotnet run -p:NuGetAudit=false -- benchmark --rows 200 --trees 4 >cluster.log || { cat cluster.log; fail "the cluster sample does not run from the packages."; }
echo "Package check: ${names[*]} install, and the README's example and the cluster sample run."
