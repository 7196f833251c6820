import { createRoot } from 'react-dom/client';
import { refreshAccount } from './accounts/sign-in-out';
import { App } from './shell/app';
import { handleShortcut } from './shell/shortcuts';
import './styles/index.css';

const root = document.getElementById('app');
if (root) createRoot(root).render(<App />);
addEventListener('keydown', handleShortcut);
refreshAccount();
