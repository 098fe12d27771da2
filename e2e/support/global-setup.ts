export { prepareDesktop as default } from './desktop';
