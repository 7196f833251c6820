import 'graphiql/style.css';
import './playground.css';
import { createRoot } from 'react-dom/client';
import type { Settings } from './api';
import { Playground } from './playground';

const element = document.getElementById('playground') as HTMLElement;
const settings = JSON.parse(element.dataset.settings ?? '') as Settings;
createRoot(element).render(<Playground settings={settings} />);
