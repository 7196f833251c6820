import type { ReactNode } from 'react';
import { AccountMenu } from '../accounts/account-menu';
import { useViewer } from '../api/session';
import { APP_ROOT, usePath } from '../location';
import { Link } from '../ui/link';
import { AREAS, isAt, type Place } from './routes';

export function Header(): ReactNode {
  const path = usePath();
  const { user, isStaff } = useViewer();
  const isOffered = ({ only }: Place): boolean => (only === 'staff' ? isStaff : !only || user !== undefined);
  const area = AREAS.find(({ places }) => places.some((place) => isAt(place, path)));
  return (
    <header className="masthead">
      <div className="bar">
        <Link to="/" className="brand">
          <img src={`${APP_ROOT.pathname}icon.svg`} alt="" width={20} height={20} />
          Querylane
        </Link>
        <nav aria-label="Apps" className="apps">
          {AREAS.map((each) => (
            <Link
              key={each.title}
              to={(each.places.find(isOffered) ?? each.places[0]).path}
              aria-current={each === area}
              aria-keyshortcuts={each.shortcut}
            >
              {each.title}
            </Link>
          ))}
        </nav>
        <AccountMenu />
      </div>
      {area && (
        <nav aria-label={area.title} className="bar tabs">
          {area.places
            .filter((place) => place.only !== 'staff' || isStaff)
            .map((place) => (
              <Link key={place.path} to={place.path} aria-current={isAt(place, path) && 'page'}>
                {place.title}
              </Link>
            ))}
        </nav>
      )}
    </header>
  );
}
