import './styles/fonts.css';
import './styles/tokens.css';
import './styles/base.css';
import { createRoot } from 'react-dom/client';
import { App } from './app/App';
import { connect } from './app/connect';
import { loadLater } from './app/use-later';
import { listenForKeys, listenForSideButtons } from './commands/keys';
import { loadFonts } from './state/metrics';

connect();
await loadFonts();
createRoot(document.getElementById('root')!).render(<App />);
listenForKeys();
listenForSideButtons();
loadLater();
