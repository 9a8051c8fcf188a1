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
  libraries=("lib/net10.0/$name")
  [[ $name == *.Orleans ]] || libraries+=("lib/net8.0/$name")
  # An exact list, so that neither the copies of ML.NET nor the tool that makes them can slip in.
  expected=$(printf '%s\n' "$name.nuspec" LICENSE README.md "${libraries[@]/%/.dll}" "${libraries[@]/%/.xml}" | sort)
  actual=$(unzip -Z1 "$feed/$name.$version.nupkg" | grep -vE '^(_rels/|package/|\[Content_Types\])' | sort)
  diff <(echo "$expected") <(echo "$actual") || fail "$name holds other files than it should."
  for library in "${libraries[@]}"; do
    grep -qxF "$library.pdb" <<<"$(unzip -Z1 "$feed/$name.$version.snupkg")" || fail "$library has no symbols."
  done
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

# One program on both frameworks. On .NET 8 it is self-contained, so that only the .NET 10 SDK need be installed.
mkdir "$work/frameworks" && cd "$work/frameworks"
cp "$clone"/tests/FrechForest.PackageCheck/*.cs .
cat >Check.csproj <<PROJECT
<Project Sdk="Microsoft.NET.Sdk">
  <PropertyGroup>
    <OutputType>Exe</OutputType>
    <TargetFrameworks>net10.0;net8.0</TargetFrameworks>
    <SelfContained Condition="'\$(TargetFramework)' == 'net8.0'">true</SelfContained>
    <RuntimeIdentifier>\$(NETCoreSdkPortableRuntimeIdentifier)</RuntimeIdentifier>
    <AppendRuntimeIdentifierToOutputPath>false</AppendRuntimeIdentifierToOutputPath>
    <DisableTransitiveFrameworkReferenceDownloads>true</DisableTransitiveFrameworkReferenceDownloads>
    <ImplicitUsings>enable</ImplicitUsings>
    <NuGetAudit>false</NuGetAudit>
    <RestoreAdditionalProjectSources>$feed</RestoreAdditionalProjectSources>
  </PropertyGroup>
  <ItemGroup>
    <PackageReference Include="FrechForest.ML.ImageAnalytics;FrechForest.ML.Reporting" Version="$version" />
  </ItemGroup>
</Project>
PROJECT
dotnet build --verbosity quiet
on_net8() { bin/Debug/net8.0/Check "$@"; }
on_net10() { dotnet bin/Debug/net10.0/Check.dll "$@"; }
[[ $(on_net8 version) == 8.* ]] || fail "the self-contained application does not run on .NET 8."
on_net8 train trained-on-8
on_net10 train trained-on-10
# The released models cover every kind of object. Those with a custom space need an assembly of the tests.
cp -r "$clone/tests/FrechForest.ML.Tests/Compatibility/Models" released && rm released/*custom*
for models in trained-on-10 released; do
  on_net10 score "$models" >"$models.txt"
  grep -qE 'Score: -?[0-9]' "$models.txt" || fail "the models in $models gave no scores."
  on_net8 score "$models" | cmp - "$models.txt" || fail "the models in $models score differently on .NET 8."
done
on_net8 score trained-on-8 | cmp - trained-on-10.txt || fail "training on .NET 8 gives other models."

echo "Package check: ${names[*]} install, and the README's example and the cluster sample run. .NET 8 and 10 agree."
