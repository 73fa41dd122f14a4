// Only arithmetic, so that the time is the interpreter's own.
let whole = 0;
let halves = 0.0;
for step in 0..args.steps {
    whole += step % 7;
    halves += 0.5;
}
print(whole + halves);
