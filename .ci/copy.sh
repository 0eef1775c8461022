# Sourced from the project's root: moves to a copy of it in $work, which is removed on exit.
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
mkdir "$work/project"
git ls-files -z --cached --others --exclude-standard | tar --null -T - -cf - | tar -xf - -C "$work/project"
cd "$work/project"
git init -q -b main
git add -A
git -c user.name=ci -c user.email=ci@example.invalid -c commit.gpgsign=false commit -qm "A copy to test"
