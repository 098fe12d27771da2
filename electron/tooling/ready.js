// Brings a checkout to where it can run: dependencies installed, build up to date.
import { buildIfChanged, installDependencies } from './steps.js';

await installDependencies();
if (!process.argv.includes('--no-build')) await buildIfChanged();
