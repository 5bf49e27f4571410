#!/usr/bin/env bash
# A script of 0.2.0: each flag of the command. Lines are only ever added. Usage: command.sh COMMAND
set -euo pipefail
vqsort=$1

# gives INPUT OUTPUT FLAG...: both files are given with backslash escapes.
gives() {
    printf '%b' "$1" >in
    "$vqsort" --quiet "${@:3}" in -o out
    cmp out <(printf '%b' "$2")
}

gives '\03\01\02' '\01\02\03' --type u8
gives 'cab' 'cba' --type i8 --raw --descending --threads 2
gives '\01\02\02\01' '\02\01\01\02' --type u16 --endian little
gives '\02\01\01\02' '\01\02\02\01' --type=u16 --endian=big
gives '\02\0\0\0\07\05' '\02\0\0\0\05\07' --type u8 --counted
gives '\0\0\0\0\0\0\0\02\07\05' '\0\0\0\0\0\0\0\02\05\07' --type u8 --counted
two='\02\0\0\0'
gives "$two\07\05$two" "$two\05\07$two" --type u8 --fortran
gives "$two\07\05$two$two\04\03$two" "$two\07\05$two$two\03\04$two" --type u8 --fortran --record 2
for type in {i,u}{8,16,32,64,128} f16 bf16 f32 f64; do
    head -c 16 /dev/zero | "$vqsort" --type "$type" --raw --quiet --input - --output - |
        cmp - <(head -c 16 /dev/zero)
done

/usr/bin/python3 -c 'import numpy; numpy.save("a", [3.0, 1, 2]); numpy.save("b", [1.0, 2, 3])'
ln -sf a.npy link.npy
"$vqsort" a.npy -o link.npy >/dev/null 2>&1
cmp a.npy b.npy
[[ -L link.npy && $("$vqsort" --version) == vqsort* && $("$vqsort" --help) == Usage* ]]
